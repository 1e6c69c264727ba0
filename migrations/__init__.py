"""The database's migrations. `lotstream migrate` applies them."""
