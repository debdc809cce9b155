"""`oscfollower demo`: a synthetic flautist rehearses with a real daemon, over real OSC."""
