#pragma once
// The functions that near and far water share. Colours are linear, and positions are relative to
// the eye.

#include "heavens.glsl"
#include "lighting.glsl"
#include "waves.glsl"

// This factor scales the slope of the waves.
const float CHOP = 0.48;

// Returns the share of each colour channel that passes through `depth` blocks of water.
vec3 transmittance(float depth) {
    const vec3 absorption = vec3(0.62, 0.24, 0.19);
    return exp(-depth * absorption);
}

// Returns the colour that the body of the water scatters back when `light` falls on it.
vec3 water_glow(vec3 light) {
    return light * vec3(0.003, 0.05, 0.115);
}

// Returns the share of the light that the surface reflects. Far away, the eye sees mostly the sides
// of waves that lean towards it, and those reflect less.
float fresnel(vec3 position, vec3 normal) {
    float range = length(position);
    float grazing = 1.0 - abs(dot(position, normal)) / range;
    float grazing_squared = grazing * grazing;
    float edge_on_reflectance = mix(0.9, 0.42, smoothstep(40.0, 200.0, range));
    return 0.03 + edge_on_reflectance * grazing_squared * grazing_squared;
}

// Returns the linear colour of the sky in a direction, without the sun, the moon or the stars.
vec3 mirrored_sky(vec3 direction) {
    vec3 color = clear_sky(direction);
    return color * color;
}

// Returns the reflection of the sun or the moon, given the direction of the reflected ray.
vec3 glitter(vec3 reflected) {
    // There is a narrow, bright lobe in x and a wide, faint one in y. Each approximates a high
    // power of the cosine, for less than pow() costs.
    const vec2 sharpness = vec2(420, 40);
    const vec2 lobe_strengths = vec2(u_tone_mapping == 1 ? 9.0 : 2.0, 0.12);
    vec2 lobes = 1.0 / (1.0 + sharpness * (1.0 - dot(reflected, u_light_direction)));
    lobes *= lobes * lobes;
    return sunlight() * dot(lobes, lobe_strengths);
}
