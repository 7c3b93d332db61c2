#pragma once
// What near and far water share. Colours are linear.

#include "heavens.glsl"
#include "lighting.glsl"
#include "waves.glsl"

const float CHOP = 0.48;

// What is left of the floor through so many blocks. Red goes first.
vec3 transmittance(float depth) {
    return exp(-depth * vec3(0.62, 0.24, 0.19));
}

// What the water itself sends back, in light as bright as `light`.
vec3 water_glow(vec3 light) {
    return light * vec3(0.003, 0.05, 0.115);
}

// Far off, the faces of waves that lean towards the eye are most of what is seen, and they mirror less.
float fresnel(vec3 position, vec3 normal) {
    float range = length(position), grazing = 1.0 - abs(dot(position, normal)) / range, square = grazing * grazing;
    return 0.03 + mix(0.9, 0.42, smoothstep(40.0, 200.0, range)) * square * square;
}

vec3 mirrored_sky(vec3 direction) {
    vec3 color = clear_sky(direction);
    return color * color;
}

vec3 glitter(vec3 mirrored) {
    // Two lobes, each about a high power of the cosine, for less than pow() costs.
    vec2 lobes = 1.0 / (1.0 + vec2(420, 40) * (1.0 - dot(mirrored, u_light_direction)));
    lobes *= lobes * lobes;
    return sunlight() * dot(lobes, vec2(u_tone_mapping == 1 ? 9.0 : 2.0, 0.12));
}
