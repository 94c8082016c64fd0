"""What was awarded, and the audit that prices and checks it."""
