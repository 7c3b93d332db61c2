//! A voxel engine and game on OpenGL 3.3 that runs Pyrite's shaders unchanged.

mod assets;

mod block;

mod game;

mod math;

mod save;

mod settings;

mod terrain;

mod text;

mod ui;

mod world;
