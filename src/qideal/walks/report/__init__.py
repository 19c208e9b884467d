"""Results as text, Markdown, HTML, LaTeX, SVG and DOT. Computes nothing."""
