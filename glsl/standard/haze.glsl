#pragma once
// Haze, and the fade at the edge of near land. Positions are as seen from the eye.

#include "horizon.glsl"

uniform float u_fog_density; // the distance at which the fade starts
uniform float u_fog_end, u_fog_max_opacity, u_haze;

vec3 hazed(vec3 color, vec3 position, float sunset) {
    float depth = dot(position, position) * u_haze * u_haze;
    return mix(color, horizon_color(sunset), u_fog_max_opacity * depth / (1.0 + depth));
}

float left_at(vec3 position) {
    return 1.0 - smoothstep(u_fog_density, u_fog_end, length(position.xz));
}

// For what is solid. The engine blends the sky in underneath, as far as alpha is less than 1.
vec4 fogged(vec3 color, vec3 position, float sunset) {
    return vec4(hazed(color, position, sunset), 1) * left_at(position);
}
