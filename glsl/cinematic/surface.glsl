#pragma once
// What the fragment stages of solid terrain share.

#include "tile.glsl"
#include "haze.glsl"
#include "dither.glsl"
#include "lighting.glsl"
#include "relief.glsl"
#include "emission.glsl"

uniform vec3 u_eye;
uniform float u_time;
uniform bool u_underwater;

in vec3 uv, position;
in float face_v, sunset;
in vec3 lift;
in float foliage;
centroid in vec3 ambient;
centroid in float direct;
centroid in vec3 tint;
centroid in float sun;

layout(location = 0) out vec4 frag_color;

// A smooth wave from -1 to 1, once in each unit, for far less than a sine costs.
vec2 ripple(vec2 phase) {
    vec2 saw = abs(fract(phase) * 2.0 - 1.0);
    return saw * saw * (6.0 - 4.0 * saw) - 1.0;
}

// The net of bright lines that waves focus on the floor. It repeats when u_eye does.
float caustics() {
    if (u_refraction == 0) return 1.0;
    vec2 place = (position.xz + u_eye.xz + (position.y + u_eye.y) * vec2(0.7, -0.5)) * 0.25;
    place += 0.17 * ripple(place.yx * vec2(1.5, 1.25) + u_time * vec2(0.11, 0.14));
    vec2 waves = ripple(vec2(dot(place, vec2(2, 1)), dot(place, vec2(-1, 2))) + u_time * vec2(0.07, -0.1));
    float line = 1.0 - 0.5 * abs(waves.x + waves.y);
    line *= line * line;
    return mix(0.55 + 1.3 * line * line, 1.0, min(dot(position, position) * 0.0003, 1.0));
}

// From the slope of the position, since an input for it would cost every triangle.
vec3 face_normal() {
    vec3 normal = cross(dFdx(position), dFdy(position)), size = abs(normal);
    return sign(normal) * step(size.yzx, size) * step(size.zxy, size);
}

// In the tile.
vec3 place_seen() {
    return displaced(uv, position, face_normal());
}

vec4 shaded(vec4 texel, vec3 place) {
    float mapped = soft_shadow(position, lift, pixel_chance());
    vec3 lit = foliage < -0.5 ? through_water(sun) * mapped * caustics() * sqrt(max(sun, 0.0))
                              : vec3(with_levels(mapped, position, sun));
    vec3 albedo = texel.rgb * (1.0 + tint * greenness(texel));
#if u_has_normal_maps || u_has_gloss_maps
    vec3 surface = textureGrad(u_surface_maps, place, dFdx(uv.xy), dFdy(uv.xy)).rgb;
    vec3 normal = face_normal(), bumped = bumped_normal(surface.xy, normal), ray = normalize(position);
    // The corners were lit as if the face were flat. In shade, most light comes from above and sunwards.
    vec3 sky = ambient * max(1.0 + 0.7 * dot(bumped - normal, vec3(0, 0.7, 0) + 0.5 * u_light_direction), 0.2);
    vec3 sunshine = sunlight() * lit * direct * min((facing_sun(bumped) + 0.1) / (facing_sun(normal) + 0.1), 2.0);
    float gloss = surface.z, grazing = pow(clamp(1.0 + dot(ray, bumped), 0.0, 1.0), 4.0);
    float glint = pow(max(dot(bumped, normalize(u_light_direction - ray)), 0.0), 12.0 + 150.0 * gloss);
    vec3 shine = gloss * (sunshine * glint * (0.3 + 1.5 * gloss) + sky * 0.6 * grazing);
    vec3 color = sqrt(max(albedo * albedo * (sky + sunshine) + shine, 0.0));
#else
    vec3 color = albedo * sqrt(max(ambient + sunlight() * lit * direct, 0.0));
#endif
    color = with_emission(color, place, GLARE);
    // For an eye in the water, red is lost on the way back too.
    if (u_refraction == 1 && u_underwater) color /= 1.0 + length(position) * vec3(0.11, 0.025, 0.008);
    return fogged(color, position, sunset);
}
