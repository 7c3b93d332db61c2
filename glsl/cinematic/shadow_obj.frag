#version 330 core
// Light passes through the clear texels of a model's texture.

uniform sampler2D u_texture_0;
uniform bool u_use_texture;

in vec2 uv;

void main() {
    if (u_use_texture && textureLod(u_texture_0, uv, 0.0).a < 0.5) discard;
}
