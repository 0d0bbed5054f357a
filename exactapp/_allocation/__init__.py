"""One house size: seats and ties."""
