#version 330 core
// Text and pictures in the interface. Glyphs are white in their atlas, so u_color colours them.

uniform sampler2D u_texture_0;
uniform vec4 u_color;
uniform float u_alpha;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = texture(u_texture_0, uv) * u_color * vec4(1, 1, 1, u_alpha);
}
