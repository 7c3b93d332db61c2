#version 330 core
// This pass keeps the parts of the scene that are bright enough to bloom, as linear light.

#include <options>
#include "blur.glsl"

uniform sampler2D u_scene;
// adapt.frag describes this texture's one texel.
uniform sampler2D u_adapted;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

// Bloom sets in between these two brightnesses.
const float BLOOM_START = 0.92;
const float BLOOM_FULL = u_tone_mapping == 1 ? 1.45 : 1.2;
// Everything blooms by this much, however dim it is.
const float BASE_BLOOM = 0.015;

void main() {
    vec3 color = clamp(four_around(u_scene, uv, 1.0), 0.0, 4.0);

    // An eye that has adapted to the dark is dazzled by dimmer things, and more strongly.
    float log_exposure = texelFetch(u_adapted, ivec2(0), 0).r;
    float dazzle = exp2(0.4 * log_exposure);
    float peak = max(color.r, max(color.g, color.b)) * dazzle;
    float bloom = BASE_BLOOM + dazzle * smoothstep(BLOOM_START, BLOOM_FULL, peak);

    // The scene holds the square root of light.
    frag_color = vec4(color * color * bloom, 1);
}
