//! A voxel engine and game on OpenGL 3.3 that runs Pyrite's shaders unchanged.

mod block;

mod math;

mod save;

mod terrain;

mod text;

mod world;
