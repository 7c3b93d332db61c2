//! Tests that play on with the worlds, settings and blocks files that each release stored.

mod a0f372d;
mod d2bdee1;
