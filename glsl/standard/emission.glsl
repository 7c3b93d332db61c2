#pragma once
// The light that a user's tile gives off.

// The engine makes this 1 while the textures have such maps.
#define u_has_emission_maps 0

#if u_has_emission_maps
uniform sampler2DArray u_emission_maps;

vec3 with_emission(vec3 color, vec3 uv, float strength) {
    return max(color, texture(u_emission_maps, uv).rgb * strength);
}
#else
#define with_emission(color, uv, strength) (color)
#endif
