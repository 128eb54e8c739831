"""From the reading of a document to a device."""
