"""The reader of text scores: `antescofo` and `openscofo` parse `tokens` onto one `timeline`."""
