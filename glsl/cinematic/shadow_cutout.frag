#version 330 core
// Light passes through the clear texels of leaves.

uniform sampler2DArray u_texture_array_0;

in vec3 uv;

void main() {
    if (textureLod(u_texture_array_0, uv, 0.0).a < 0.5) discard;
}
