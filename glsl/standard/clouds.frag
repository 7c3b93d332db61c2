#version 330 core

#include "cloud_light.glsl"

uniform sampler2D u_noise;
uniform vec3 u_light_direction;
uniform float u_time, u_cloud_cover = 0.45;
uniform bool u_underwater;

in vec3 position;
in vec2 place;

layout(location = 0) out vec4 frag_color;

void main() {
    float billow = texture(u_noise, place).r;
    float clear_below = mix(0.83, 0.23, u_cloud_cover);
    // Most of the sheet is clear sky. The lookups after this name their mip level, as they must.
    if (billow < clear_below - 0.07) discard;
    float wisp = textureLod(u_noise, place * 3.0 + u_time * 0.0004, 0.0).g - 0.5;
    float density = billow - clear_below + 0.17 * clamp(wisp, -0.4, 0.4) * min(6.0 * abs(position.y) / length(position), 1.0);
    // A side is lit where the cloud thins towards the light.
    float thinning = billow - textureLod(u_noise, place + (u_light_direction.xz + vec2(0.4, 0)) * 0.008, 0.0).r;

    vec3 ray = normalize(position);
    float lit = clamp(1.05 - 2.6 * density + 3.5 * thinning, 0.0, 1.0);
    float distance = length(position);
    vec3 color = cloud_color(position, lit, smoothstep(200.0, 2400.0, distance));
    // Gone before the far plane, and when seen edge on.
    float opacity = smoothstep(0.0, 0.1, density) * (1.0 - smoothstep(800.0, 1900.0, distance));
    opacity *= 0.95 * smoothstep(0.0, 25.0, abs(position.y));
    if (u_underwater) opacity *= smoothstep(0.3, 0.8, ray.y);
    frag_color = vec4(color * opacity, opacity);
}
