#version 330 core
// The vertex stage of every full-screen pass that has none of its own.

layout(location = 0) in vec2 in_position;

out vec2 uv;

void main() {
    uv = 0.5 + 0.5 * in_position;
    gl_Position = vec4(in_position, 0, 1);
}
