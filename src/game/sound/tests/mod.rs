//! Tests that listen to what the mixer puts out, with no audio device.

mod files;
mod land;
mod mixing;
mod rig;
