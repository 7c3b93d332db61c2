#version 330 core
// Unpacks a face and its baked light. The shading is all per pixel.

#include "terrain.glsl"
#include "horizon.glsl"

uniform bool u_ray_occlusion = true, u_gathered_light = true;

out vec2 uv;
out float face_v; // -1 at the top of the face, and 1 at its foot
flat out float layer;
flat out vec3 normal;
out vec3 position; // as seen from the eye
centroid out float openness, contact;
centroid out vec3 glow, fog_color;
flat out vec3 filter_color;
flat out float emission;

const vec3 LAVA_LIGHT = vec3(2.4, 0.62, 0.12);

void main() {
    Corner corner = unpack_corner();
    normal = corner.normal;
    position = corner.position;
    gl_Position = m_proj * (m_view * vec4(swayed(corner), 1));
    uv = corner.uv.xy;
    layer = corner.uv.z;
    face_v = corner.face_v;
    emission = corner.material.emissive;

    // A face made since the last bake has only its flood-fill light to go by.
    vec2 flooded = vec2(corner.sun, corner.glow);
    bool is_baked = (light_data & 2048u) != 0u;
    vec2 baked = is_baked ? vec2(uvec2(light_data) >> uvec2(16, 24) & 255u) / 255.0 : flooded * vec2(0.7, 0.3);
    openness = u_ray_occlusion ? baked.x : 1.0;
    contact = u_ray_occlusion ? 0.46 + 0.18 * float(corner.ao_id) : 1.0;
    // Torches are too small for rays to find, so their flood-fill light is added.
    glow = u_gathered_light ? LAVA_LIGHT * baked.y * baked.y + vec3(0.5, 0.27, 0.1) * pow(flooded.y, 4.0) : vec3(0);
    filter_color = corner.is_wet ? mix(vec3(0.04, 0.2, 0.32), vec3(0.6, 0.85, 0.9), flooded.x) : vec3(1);
    fog_color = horizon_color(sunset_towards(position));
}
