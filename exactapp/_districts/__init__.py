"""Elections in many districts."""

from .biproportional import apportion_biproportional
from .separate import apportion_districts

__all__ = ["apportion_biproportional", "apportion_districts"]
