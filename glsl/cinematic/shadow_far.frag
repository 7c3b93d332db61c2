#version 330 core
// Only depth is drawn.

void main() {}
