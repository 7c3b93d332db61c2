#version 330 core
// The far sea, whose surface and floor are drawn together as one opaque face.

#include "dither.glsl"
#include "far_air.glsl"
#include "water.glsl"

uniform vec2 u_far_end;
uniform vec2 u_far_dither;
uniform float u_time;

// far_liquid.vert describes these inputs.
in vec3 position;
flat in vec4 bed;

layout(location = 0) out vec4 frag_color;

const vec3 UP = vec3(0, 1, 0);
// The surface of the sea is in the open air.
const float FULL_SUNLIGHT = 1.0;
const float NO_BLOCK_LIGHT = 0.0;
const bool IS_WET = false;

void main() {
    // At this distance, only the long waves of wave_slope() can be seen.
    vec2 wave_uv = (position.xz + u_eye.xz) / 48.0 + u_time * vec2(0.010, 0.004);
    vec2 slope = texture(u_noise, wave_uv).ba - 0.5;

    // Dithering cross-fades a tile of far terrain with the tile that it replaces.
    float dither = pixel_chance();
    if (dither < u_far_dither.x || dither >= u_far_dither.y) discard;

    vec3 ray = normalize(position);
    vec3 normal = wave_normal(slope * CHOP, ray);
    vec3 reflected = reflect(ray, normal);
    // A ray that a steep wave reflects downwards is turned back up towards the sky.
    reflected.y = abs(reflected.y);

    float unshadowed = mountain_shadow(position);
    vec3 ambient = ambient_light(UP, FULL_SUNLIGHT, NO_BLOCK_LIGHT, IS_WET);
    vec3 body_color = water_glow(ambient * 1.6 + sunlight() * facing_sun(UP) * 0.7 * unshadowed);

    vec3 floor_color = bed.rgb;
    float water_depth = bed.a;
    vec3 transmitted = transmittance(1.6 * water_depth + 0.25);
    vec3 refraction = mix(body_color, floor_color * floor_color, transmitted);
    vec3 surface = mix(refraction, mirrored_sky(reflected), fresnel(position, normal));
    vec3 color = sqrt(surface + glitter(reflected) * unshadowed);

    // Where near water has not begun to fade, it is drawn over this later, and needs only the
    // floor.
    float is_under_near_water = step(0.999, left_at(position));
    color = mix(color, floor_color, is_under_near_water);

    float edge_fade = 1.0 - smoothstep(u_far_end.x, u_far_end.y, length(position.xz));
    frag_color = vec4(far_hazed(color, position), 1) * edge_fade;
}
