"""Text that is recognised in a picture. Only `recognition` may be imported without the extra `ocr`."""
