#version 330 core
// Only the depth test matters.

void main() {}
