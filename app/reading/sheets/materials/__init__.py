"""Stock, open purchase orders and bills of materials: from their tables to the request's materials."""
