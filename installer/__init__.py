"""Sets up a checkout, builds the installers and tries them. None of this ships."""
