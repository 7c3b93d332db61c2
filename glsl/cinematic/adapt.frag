#version 330 core
// This pass writes one texel, which holds three values that must change smoothly over time:
//
//   red     the base-2 logarithm of the exposure
//   green   the sunlight level at the eye
//   blue    the share of the sun that far mountains leave unshadowed at the eye

#include "shadows.glsl"

uniform sampler2D u_scene;
// This is the texel that the previous frame wrote.
uniform sampler2D u_last;
uniform float u_frame_seconds;
uniform float u_sunlight_at_eye;

layout(location = 0) out vec4 frag_color;

// The scene is sampled on a square grid with this many points along each side.
const int GRID_SIDE = 16;
const vec3 LUMINANCE_WEIGHTS = vec3(0.3, 0.6, 0.1);
// A scene with this mean brightness gets an exposure of 1.
const float NEUTRAL_BRIGHTNESS = 0.46;
const vec3 EYE_POSITION = vec3(0);

// Returns the mean brightness of the scene, in which the middle of the picture counts most. The
// values are gamma-encoded and capped, so a lamp or the sun cannot throw the mean off.
float mean_brightness() {
    float weighted_sum = 0.0;
    float total_weight = 0.0;
    for (int i = 0; i < GRID_SIDE * GRID_SIDE; i++) {
        vec2 place = (vec2(i % GRID_SIDE, i / GRID_SIDE) + 0.5) / float(GRID_SIDE);
        vec2 from_centre = place - 0.5;
        // The weight falls from 0.6 in the middle of the picture to 0.1 in its corners.
        float weight = 0.6 - dot(from_centre, from_centre);
        float brightness = dot(textureLod(u_scene, place, 0.0).rgb, LUMINANCE_WEIGHTS);
        weighted_sum += weight * min(brightness, 1.5);
        total_weight += weight;
    }
    return weighted_sum / total_weight;
}

// Returns the logarithm of the exposure that suits the scene. It makes up for only part of any
// darkness, and least under the open sky, so that night still looks like night.
float wanted_log_exposure() {
    float correction = -0.95 * log2(max(mean_brightness(), 0.01) / NEUTRAL_BRIGHTNESS);
    float highest = mix(1.7, 0.95, u_sunlight_at_eye * u_sunlight_at_eye);
    return clamp(correction, -0.15, highest);
}

void main() {
    float log_exposure = wanted_log_exposure() * float(u_adaptation);
    vec3 target = vec3(log_exposure, u_sunlight_at_eye, mountain_shadow(EYE_POSITION));
    vec3 previous = texelFetch(u_last, ivec2(0), 0).rgb;

    // Each value eases towards its target. Eyes adapt to brightness faster than to darkness.
    float exposure_rate = target.r < previous.r ? 2.5 : 0.9;
    vec3 rates = vec3(exposure_rate, 1.5, 1);
    frag_color = vec4(mix(target, previous, exp(-u_frame_seconds * rates)), 1);
}
