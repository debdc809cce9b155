"""The colours of the panel and the help frames."""

INK, GREY, TRACK, PAPER, WHITE = "#20262e", "#687482", "#d3d9e0", "#eef1f4", "#ffffff"
GREEN, AMBER, RED, BLUE, ALARM = "#1f8a4c", "#b26b00", "#c9302c", "#2f6fb3", "#f5b5b1"
YELLOW, PURPLE, CREAM = "#ffd21f", "#7a3fb0", "#fdf0c2"
