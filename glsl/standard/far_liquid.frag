#version 330 core
// The far sea. This draws the surface that chunk_liquid.frag draws, already blended over the floor.
// A face can be large, so the haze is computed for each pixel.

#include "dither.glsl"
#include "far_air.glsl"
#include "waves.glsl"

uniform vec3 u_light_direction;
uniform vec3 u_direct_light;
uniform vec3 u_sky_zenith;
uniform vec2 u_far_end;
uniform vec2 u_far_dither;
uniform float u_time;

// far_liquid.vert describes these inputs.
in vec3 position;
flat in vec3 floor_color;
flat in vec3 water_color;

layout(location = 0) out vec4 frag_color;

const float GLITTER_SHARPNESS = 400.0;

void main() {
    // At this distance, only the long waves of wave_slope() can be seen.
    vec2 wave_uv = (position.xz + u_eye.xz) / 48.0 + u_time * vec2(0.010, 0.004);
    vec2 slope = texture(u_noise, wave_uv).ba - 0.5;

    // Dithering cross-fades a tile of far terrain with the tile that it replaces.
    float dither = pixel_chance();
    if (dither < u_far_dither.x || dither >= u_far_dither.y) discard;

    vec3 haze_color = horizon_color(sunset_towards(position));
    vec3 ray = normalize(position);
    vec3 normal = wave_normal(slope, ray);
    vec3 reflected = reflect(ray, normal);
    float grazing = 1.0 - abs(dot(ray, normal));
    float lowness = 1.0 - abs(reflected.y);
    vec3 sky = mix(u_sky_zenith, haze_color, lowness * lowness * lowness);

    // These are the shares of the reflected sky, the reflected sun and the water's own colour.
    float fresnel = 0.04 + 0.8 * grazing * grazing * grazing * grazing;
    float glitter = pow(max(dot(reflected, u_light_direction), 0.0), GLITTER_SHARPNESS);
    float body = (0.3 + 0.45 * grazing) * (1.0 - fresnel);
    float opacity = min(body + fresnel + glitter, 1.0);
    vec3 sun_reflection = sqrt(u_direct_light) * glitter * 1.2;
    vec3 surface = (water_color * body + sky * fresnel + sun_reflection) / opacity;

    // Near water is blended over this later, as far as it has not faded out. Only the rest of the
    // surface's opacity is added here.
    float near_opacity = opacity * left_at(position);
    float far_opacity = (opacity - near_opacity) / max(1.0 - near_opacity, 0.001);
    vec3 color = mix(floor_color, min(surface, 1.0), far_opacity);

    float edge_fade = 1.0 - smoothstep(u_far_end.x, u_far_end.y, length(position.xz));
    frag_color = vec4(mix(haze_color, color, clearness(position)), 1) * edge_fade;
}
