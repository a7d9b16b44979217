//! Stability Explorer.
