"""One reading of a document, in stages: formats, layout, figures and roles. `import` and `audit` both use it."""
