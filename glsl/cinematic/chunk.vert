#version 330 core

#include "terrain.glsl"
#include "lighting.glsl"
#include "horizon.glsl"

uniform float u_occlusion = 1.0;

out vec3 uv, position;
out float face_v, sunset;
out vec3 lift;              // off the face, for looking up shadows
out float foliage;          // 1 for leaves, and -1 under water
centroid out vec3 ambient;  // linear
centroid out float direct;  // the share of the sun that it would get with no shadow
centroid out vec3 tint;
centroid out float sun;     // its level

void main() {
    Corner corner = unpack_corner();
    vec3 normal = corner.normal;
    uv = corner.uv;
    face_v = corner.face_v;
    position = corner.position;
    gl_Position = projected_with_overlap(corner);
    sunset = sunset_towards(position);
    tint = biome_tint(corner);
    sun = corner.sun;

    float facing = dot(normal, u_light_direction), open = openness_of(corner, 0.85 * u_occlusion);
    vec3 tone = mix(vec3(1), level_tone(corner), 0.7);
    ambient = ambient_light(normal, sun, corner.glow, corner.is_wet) * open * tone;
    direct = facing_sun(normal);
    lift = normal * max(sqrt(max(1.0 - facing * facing, 0.0)), 0.25);
    foliage = corner.is_wet ? -1.0 : float(corner.material.wind > 0.0);
    if (foliage > 0.0) {
        // Light passes through leaves, most of all towards an eye that faces it.
        float behind = max(dot(normalize(position), u_light_direction), 0.0);
        direct = 0.14 + 0.76 * direct + 0.6 * behind * behind * behind;
        lift += u_light_direction * 0.25;
    }
    direct *= mountain_shadow(position) * mix(open, 1.0, 0.55) * tone.g * (1.0 - corner.material.emissive);
    ambient = mix(ambient, vec3(GLARE * GLARE), corner.material.emissive);
}
