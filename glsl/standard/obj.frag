#version 330 core

#include "haze.glsl"

uniform sampler2D u_texture_0, u_obj_emission_map;
uniform bool u_use_texture;
uniform float u_obj_opacity;
uniform vec4 u_obj_emission; // a colour, and whether the map multiplies it

in vec2 uv;
in vec3 position;
centroid in vec3 paint, light;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 surface = u_use_texture ? texture(u_texture_0, uv) : vec4(paint, 1);
    if (surface.a == 0.0) discard;
    vec3 color = surface.rgb * light;
    if (u_obj_emission != vec4(0)) {
        vec3 glow = u_obj_emission.rgb * mix(vec3(1), textureLod(u_obj_emission_map, uv, 0.0).rgb, u_obj_emission.a);
        color = sqrt(color * color + glow * glow); // both are encoded
    }
    frag_color = fogged(color, position, 0.0) * (surface.a * u_obj_opacity);
}
