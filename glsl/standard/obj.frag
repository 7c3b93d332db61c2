#version 330 core
// An OBJ model. The colour is multiplied by its alpha.

#include "haze.glsl"

uniform sampler2D u_texture_0;
uniform sampler2D u_obj_emission_map;
uniform bool u_use_texture;
uniform float u_obj_opacity;
// This is the colour that the material emits. Alpha is 1 if the emission map multiplies it.
uniform vec4 u_obj_emission;

// obj.vert describes these inputs.
in vec2 uv;
in vec3 position;
centroid in vec3 paint;
centroid in vec3 light;

layout(location = 0) out vec4 frag_color;

// The sunset's glow is left out of a model's haze.
const float NO_SUNSET = 0.0;

void main() {
    vec4 surface = u_use_texture ? texture(u_texture_0, uv) : vec4(paint, 1);
    if (surface.a == 0.0) discard;
    vec3 color = surface.rgb * light;
    if (u_obj_emission != vec4(0)) {
        vec3 mapped = textureLod(u_obj_emission_map, uv, 0.0).rgb;
        vec3 glow = u_obj_emission.rgb * mix(vec3(1), mapped, u_obj_emission.a);
        // Both colours are gamma-encoded, so their squares are roughly linear and can be added.
        color = sqrt(color * color + glow * glow);
    }
    frag_color = fogged(color, position, NO_SUNSET) * (surface.a * u_obj_opacity);
}
