#pragma once
// The air that far terrain is seen through.

#include "haze.glsl"

uniform vec3 u_eye;
uniform vec2 u_far_haze;

// How much of a colour is left after the air, which thins with height and takes blue first.
vec3 clearness(vec3 position) {
    vec2 heights = max(vec2(u_eye.y, u_eye.y + position.y) - 57.0, 0.0) / 240.0 + vec2(0.01, 0);
    vec2 densities = exp(-heights);
    float rise = heights.x - heights.y;
    float density = max(abs(rise) < 0.01 ? densities.x : (densities.y - densities.x) / rise, 0.3);
    float range = length(position), path = max(range - u_far_haze.x, 0.0) * u_far_haze.y * density;
    return exp(-path * vec3(0.8, 0.98, 1.35)) / (1.0 + range * range * u_haze * u_haze);
}

vec3 far_hazed(vec3 color, vec3 position) {
    return mix(horizon_color(sunset_towards(position)), color, clearness(position));
}
