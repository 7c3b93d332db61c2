#version 330 core
// Near clouds, which are cut from a noise texture. The colour is multiplied by its alpha.

#include "cloud_light.glsl"

uniform sampler2D u_noise;
uniform vec3 u_light_direction;
uniform float u_time;
uniform float u_cloud_cover = 0.45;
uniform bool u_underwater;

// clouds.vert describes these inputs.
in vec3 position;
in vec2 place;

layout(location = 0) out vec4 frag_color;

void main() {
    // There is cloud wherever the coarse noise, plus a little fine noise, is above the threshold.
    float coarse_noise = texture(u_noise, place).r;
    float threshold = mix(0.83, 0.23, u_cloud_cover);
    // Most of the sheet is clear sky, which the fine noise could not lift above the threshold.
    // Derivatives are undefined after a discard, so the later lookups must name their mip level.
    if (coarse_noise < threshold - 0.07) discard;

    float range = length(position);
    // The green channel is sampled at three times the frequency, and drifts so that edges churn.
    float fine_noise = textureLod(u_noise, place * 3.0 + u_time * 0.0004, 0.0).g - 0.5;
    // The fine noise has no mipmaps to smooth it, so it fades out towards the horizon.
    float detail = min(6.0 * abs(position.y) / range, 1.0);
    float density = coarse_noise - threshold + 0.17 * clamp(fine_noise, -0.4, 0.4) * detail;

    // A side of a cloud is lit where the cloud thins towards the light.
    vec2 towards_light = (u_light_direction.xz + vec2(0.4, 0)) * 0.008;
    float thinning = coarse_noise - textureLod(u_noise, place + towards_light, 0.0).r;
    float lit = clamp(1.05 - 2.6 * density + 3.5 * thinning, 0.0, 1.0);
    vec3 color = cloud_color(position, lit, smoothstep(200.0, 2400.0, range));

    // The clouds fade out before the far plane, and as the eye nears their height.
    float opacity = smoothstep(0.0, 0.1, density) * (1.0 - smoothstep(800.0, 1900.0, range));
    opacity *= 0.95 * smoothstep(0.0, 25.0, abs(position.y));
    if (u_underwater) {
        // From under water, the sky shows only overhead.
        opacity *= smoothstep(0.3, 0.8, normalize(position).y);
    }
    frag_color = vec4(color * opacity, opacity);
}
