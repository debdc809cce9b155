from oscfollower.core.bundle import bundled
from tools.patchgen.library import files

for name, text in files().items():
    path = bundled("patches") / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")
