#version 330 core

#include "haze.glsl"

uniform sampler2D u_texture_0;
uniform bool u_use_texture;

in vec2 uv;
in vec3 position;
centroid in vec3 paint, light;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 surface = u_use_texture ? texture(u_texture_0, uv) : vec4(paint, 1);
    if (surface.a < 0.5) discard;
    frag_color = fogged(surface.rgb * light, position, 0.0);
}
