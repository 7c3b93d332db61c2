#version 330 core

#include "dither.glsl"
#include "far_air.glsl"
#include "water.glsl"

uniform vec2 u_far_end, u_far_dither;
uniform float u_time;

in vec3 position;
flat in vec4 bed;

layout(location = 0) out vec4 frag_color;

void main() {
    vec2 slope = texture(u_noise, (position.xz + u_eye.xz) / 48.0 + u_time * vec2(0.010, 0.004)).ba - 0.5;
    float chance = pixel_chance();
    if (chance < u_far_dither.x || chance >= u_far_dither.y) discard;

    const vec3 UP = vec3(0, 1, 0);
    vec3 ray = normalize(position), normal = wave_normal(slope * CHOP, ray), mirrored = reflect(ray, normal);
    mirrored.y = abs(mirrored.y);
    float lit = mountain_shadow(position);
    vec3 glow = water_glow(ambient_light(UP, 1.0, 0.0, false) * 1.6 + sunlight() * facing_sun(UP) * 0.7 * lit);
    vec3 color = mix(glow, bed.rgb * bed.rgb, transmittance(1.6 * bed.a + 0.25));
    color = sqrt(mix(color, mirrored_sky(mirrored), fresnel(position, normal)) + glitter(mirrored) * lit);
    // Where near water is whole, it is drawn over this later, and needs only the floor.
    color = mix(color, bed.rgb, step(0.999, left_at(position)));
    frag_color = vec4(far_hazed(color, position), 1) * (1.0 - smoothstep(u_far_end.x, u_far_end.y, length(position.xz)));
}
