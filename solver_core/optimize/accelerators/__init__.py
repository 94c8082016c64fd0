"""Faster methods for special shapes. Each declares the terms that it supports, or steps aside."""
