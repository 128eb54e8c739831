"""What headings, labels and the form of an equation propose as the role of a figure."""
