"""Still pictures. A plan is drawn once, as shapes, which are then written as SVG or PNG."""
