#version 330 core
// Near terrain. This stage lights each vertex, and the fragment stage looks up the shadow cascades.

#include "terrain.glsl"
#include "lighting.glsl"
#include "horizon.glsl"

uniform float u_occlusion = 1.0;

// These are the texture coordinates, with the texture layer in z.
out vec3 uv;
// This position is relative to the eye.
out vec3 position;
// This is -1 at the top of the face, and 1 at its bottom.
out float face_v;
// This is the share of the sunset's glow in the haze.
out float sunset;
// Shadows are looked up this far off the face, so that the face does not shade itself.
out vec3 lift;
// This is -1 for a face under water, 1 for leaves, and otherwise 0.
out float foliage;
// This is all the linear light except the direct light of the sun or the moon.
centroid out vec3 ambient;
// This is the share of the direct light that the face gets where the cascades have no shadow.
centroid out float direct;
// This is the factor by which the biome multiplies green texels, minus 1.
centroid out vec3 tint;
// This is the sunlight level, from 0 to 1.
centroid out float sun;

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

    // This pack weakens both the ambient occlusion and the shading of tops by their height.
    float unoccluded = openness_of(corner, 0.85 * u_occlusion);
    vec3 tone = mix(vec3(1), level_tone(corner), 0.7);
    ambient = ambient_light(normal, sun, corner.glow, corner.is_wet) * unoccluded * tone;
    direct = facing_sun(normal);

    // The more obliquely the light strikes a face, the more lift the face needs.
    float light_cosine = dot(normal, u_light_direction);
    float light_sine = sqrt(max(1.0 - light_cosine * light_cosine, 0.0));
    lift = normal * max(light_sine, 0.25);

    foliage = corner.is_wet ? -1.0 : float(corner.material.wind > 0.0);
    if (foliage > 0.0) {
        // Light passes through leaves, most of all when they are between the light and the eye.
        float backlit = max(dot(normalize(position), u_light_direction), 0.0);
        direct = 0.14 + 0.76 * direct + 0.6 * backlit * backlit * backlit;
        lift += u_light_direction * 0.25;
    }

    // A glowing block takes no light from outside, and has a fixed brightness instead.
    float emissive = corner.material.emissive;
    direct *= mountain_shadow(position) * mix(unoccluded, 1.0, 0.55) * tone.g * (1.0 - emissive);
    ambient = mix(ambient, vec3(GLARE * GLARE), emissive);
}
