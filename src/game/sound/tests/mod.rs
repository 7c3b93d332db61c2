//! These listen to what the mixer puts out, with no device.

mod files;
mod land;
mod mixing;
mod rig;
