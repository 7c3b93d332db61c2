#version 330 core
// An occlusion query counts the fragments that pass the depth test, so no colour is needed.

void main() {}
