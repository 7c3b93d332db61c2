#pragma once
// Haze, and the fade at the edge of near terrain.
//
// Positions are relative to the eye. A `sunset` parameter is a result of sunset_towards().

#include "horizon.glsl"

// Despite its name, this is the distance at which the fade starts.
uniform float u_fog_density;
// Near terrain must be gone by this distance.
uniform float u_fog_end;
uniform float u_fog_max_opacity;
// This is 1 over the distance at which the haze is half as thick as it can be.
uniform float u_haze;

// Blends `color` towards the colour of the horizon, by its distance from the eye.
vec3 hazed(vec3 color, vec3 position, float sunset) {
    float thickness = dot(position, position) * u_haze * u_haze;
    return mix(color, horizon_color(sunset), u_fog_max_opacity * thickness / (1.0 + thickness));
}

// Returns the opacity that the fade leaves at `position`: 1 close by, and 0 beyond near terrain.
float left_at(vec3 position) {
    return 1.0 - smoothstep(u_fog_density, u_fog_end, length(position.xz));
}

// Applies the haze and the fade to an opaque surface, and multiplies the colour by its alpha. The
// engine blends the sky in underneath, wherever alpha is less than 1.
vec4 fogged(vec3 color, vec3 position, float sunset) {
    return vec4(hazed(color, position, sunset), 1) * left_at(position);
}
