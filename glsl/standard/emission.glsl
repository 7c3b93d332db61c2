#pragma once
// Emission maps, which give the light that a tile from a texture pack emits.

// The engine changes this 0 to 1 while the loaded textures have emission maps.
#define u_has_emission_maps 0

#if u_has_emission_maps
uniform sampler2DArray u_emission_maps;

// Brightens `color` to at least the light that the tile emits at `uv`, times `strength`.
vec3 with_emission(vec3 color, vec3 uv, float strength) {
    return max(color, texture(u_emission_maps, uv).rgb * strength);
}
#else
#define with_emission(color, uv, strength) (color)
#endif
