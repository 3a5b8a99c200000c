"""The rules of a disabled ship. Each has its one home here, and both drift engines call it."""
