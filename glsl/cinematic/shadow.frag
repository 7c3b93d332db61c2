#version 330 core
// A shadow map holds only depth, so this stage has nothing to do.

void main() {}
