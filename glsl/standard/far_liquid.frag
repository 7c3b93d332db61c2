#version 330 core
// What chunk_liquid.frag draws, over the floor. A face can be large, so haze is done for each pixel.

#include "dither.glsl"
#include "far_air.glsl"
#include "waves.glsl"

uniform vec3 u_light_direction, u_direct_light, u_sky_zenith;
uniform vec2 u_far_end, u_far_dither;
uniform float u_time;

in vec3 position;
flat in vec3 floor_color, water_color;

layout(location = 0) out vec4 frag_color;

void main() {
    vec2 slope = texture(u_noise, (position.xz + u_eye.xz) / 48.0 + u_time * vec2(0.010, 0.004)).ba - 0.5;
    float chance = pixel_chance();
    if (chance < u_far_dither.x || chance >= u_far_dither.y) discard;

    vec3 haze_color = horizon_color(sunset_towards(position));
    vec3 ray = normalize(position);
    vec3 normal = wave_normal(slope, ray);
    vec3 mirrored = reflect(ray, normal);
    float grazing = 1.0 - abs(dot(ray, normal)), low = 1.0 - abs(mirrored.y);
    float fresnel = 0.04 + 0.8 * grazing * grazing * grazing * grazing;
    float glitter = pow(max(dot(mirrored, u_light_direction), 0.0), 400.0);
    float body = (0.3 + 0.45 * grazing) * (1.0 - fresnel), opacity = min(body + fresnel + glitter, 1.0);
    vec3 sky = mix(u_sky_zenith, haze_color, low * low * low);
    vec3 surface = (water_color * body + sky * fresnel + sqrt(u_direct_light) * glitter * 1.2) / opacity;

    // Near water is blended over this later, as far as it has not faded. Only the rest is added here.
    float range = length(position.xz), near = opacity * left_at(position);
    vec3 color = mix(floor_color, min(surface, 1.0), (opacity - near) / max(1.0 - near, 0.001));
    frag_color = vec4(mix(haze_color, color, clearness(position)), 1) * (1.0 - smoothstep(u_far_end.x, u_far_end.y, range));
}
