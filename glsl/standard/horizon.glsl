#pragma once
// The colour of the horizon, to which everything fades with distance.
// Positions are relative to the eye.

uniform vec3 u_sun_direction;
uniform vec3 u_sky_horizon;
// This is the colour of the sunset's glow, with its strength in alpha.
uniform vec4 u_sky_glow;

// Returns 0 for a position straight away from the sun, rising to 1 for one straight towards it.
float sunward(vec3 position) {
    float alignment = 0.5 + 0.5 * dot(position, u_sun_direction) / max(length(position), 0.001);
    return alignment * alignment;
}

// Returns the share of the sunset's glow in the haze, in the direction of `position`.
float sunset_towards(vec3 position) {
    float towards_sun = sunward(position);
    return u_sky_glow.a * towards_sun * towards_sun;
}

// Returns the gamma-encoded colour of the horizon, given a result of sunset_towards().
vec3 horizon_color(float sunset) {
    return mix(u_sky_horizon, u_sky_glow.rgb, sunset);
}
