"""The records of a document set against each other, until every figure is accounted for."""
