#version 330 core
// One texel, of three things that must not jump: the logarithm of the exposure, the sun's level at
// the eye, and how much of the sun the far mountains leave there.

#include "shadows.glsl"

uniform sampler2D u_scene, u_last;
uniform float u_frame_seconds, u_sunlight_at_eye;

layout(location = 0) out vec4 frag_color;

void main() {
    float sum = 0.0, weights = 0.0;
    for (int i = 0; i < 256; i++) {
        vec2 place = (vec2(i % 16, i / 16) + 0.5) / 16.0;
        // The middle counts most. A mean of encoded values is not thrown by a lamp or the sun.
        float weight = 0.6 - dot(place - 0.5, place - 0.5);
        sum += weight * min(dot(textureLod(u_scene, place, 0.0).rgb, vec3(0.3, 0.6, 0.1)), 1.5);
        weights += weight;
    }
    // It goes only part of the way, and least under the sky, so that night stays night.
    float wanted = clamp(-0.95 * log2(max(sum / weights, 0.01) / 0.46), -0.15, mix(1.7, 0.95, u_sunlight_at_eye * u_sunlight_at_eye));
    vec3 now = vec3(wanted * float(u_adaptation), u_sunlight_at_eye, mountain_shadow(vec3(0)));
    vec3 last = texelFetch(u_last, ivec2(0), 0).rgb;
    // Eyes close down faster than they open.
    frag_color = vec4(mix(now, last, exp(-u_frame_seconds * vec3(now.r < last.r ? 2.5 : 0.9, 1.5, 1))), 1);
}
