#version 330 core
// Near terrain. This stage unpacks a face and its baked light, and chunk.frag does all the shading.

#include "terrain.glsl"
#include "horizon.glsl"

uniform bool u_ray_occlusion = true;
uniform bool u_gathered_light = true;

out vec2 uv;
// This is -1 at the top of the face, and 1 at its bottom.
out float face_v;
flat out float layer;
flat out vec3 normal;
// This position is relative to the eye.
out vec3 position;
// This is the share of the rays from the face that reach the sky.
centroid out float openness;
// This is the ambient occlusion by the neighbouring blocks, as a factor for linear light.
centroid out float contact;
// This is the linear light that comes from glowing blocks.
centroid out vec3 glow;
// The fog's colour is gamma-encoded.
centroid out vec3 fog_color;
// This colour multiplies the light of the sky. It is white unless the face is under water.
flat out vec3 filter_color;
// This is 1 if the block itself glows, and otherwise 0.
flat out float emission;

const vec3 LAVA_LIGHT = vec3(2.4, 0.62, 0.12);
const vec3 PLACED_TORCH_LIGHT = vec3(0.5, 0.27, 0.1);
const vec3 DEEP_WATER_FILTER = vec3(0.04, 0.2, 0.32);
const vec3 SHALLOW_WATER_FILTER = vec3(0.6, 0.85, 0.9);
// This bit of light_data is set if its two high bytes hold baked light.
const uint BAKED_BIT = 2048u;

void main() {
    Corner corner = unpack_corner();
    normal = corner.normal;
    position = corner.position;
    gl_Position = m_proj * (m_view * vec4(swayed(corner), 1));
    uv = corner.uv.xy;
    layer = corner.uv.z;
    face_v = corner.face_v;
    emission = corner.material.emissive;

    // The engine bakes light by casting rays from each face. The third byte of light_data then
    // holds the openness, and the fourth holds the square root of the light that the rays gathered.
    // For a face that was made since the last bake, both are estimated from its flood-fill light.
    bool is_baked = (light_data & BAKED_BIT) != 0u;
    vec2 baked = is_baked ? vec2((uvec2(light_data) >> uvec2(16, 24)) & 255u) / 255.0
                          : vec2(corner.sun, corner.glow) * vec2(0.7, 0.3);
    float baked_openness = baked.x;
    float gathered_root = baked.y;
    openness = u_ray_occlusion ? baked_openness : 1.0;
    // ao_id runs from 0 to 3, so this factor runs from 0.46 to 1.
    contact = u_ray_occlusion ? 0.46 + 0.18 * float(corner.ao_id) : 1.0;

    // Torches are too small for the rays to find, so their flood-fill light is added.
    vec3 from_lava = LAVA_LIGHT * gathered_root * gathered_root;
    glow = u_gathered_light ? from_lava + PLACED_TORCH_LIGHT * pow(corner.glow, 4.0) : vec3(0);

    filter_color = corner.is_wet ? mix(DEEP_WATER_FILTER, SHALLOW_WATER_FILTER, corner.sun)
                                 : vec3(1);
    fog_color = horizon_color(sunset_towards(position));
}
