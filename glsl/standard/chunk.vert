#version 330 core
// Terrain. All lighting is done here, so that a fragment costs one lookup and a few products.

layout(location = 0) in uint packed_data; // x:6 y:6 z:6 voxel_id:8 face_id:3 ao_id:2 flip_id:1
layout(location = 1) in uint light_data;  // glow:8 openness:8 high_id:4 baked:1 corner:2 wet:1 sun:4 block:4

struct Material {
    uvec2 face_layers; // a byte for each face, counted from first_layer
    int first_layer;
    float tint, emissive, frames, frame_rate, span, wind;
};
uniform usamplerBuffer u_materials;

Material material_of(int id) {
    uvec4 whole = texelFetch(u_materials, 2 * id);
    vec4 real = uintBitsToFloat(texelFetch(u_materials, 2 * id + 1));
    return Material(whole.xy, int(whole.z), float(whole.w & 1u), float(whole.w >> 1), real.x, real.y, real.z, real.w);
}

uniform mat4 m_proj, m_view, m_model;
uniform vec3 u_chunk_tint[4];
uniform vec3 u_eye, u_sun_direction, u_light_direction;
uniform vec3 u_ambient_light, u_direct_light;
uniform vec4 u_sky_glow;
uniform float u_time, u_pixel_angle;
uniform bool u_underwater_tint;
uniform float u_brightness = 0.3, u_occlusion = 1.0, u_wind = 1.0;
uniform bool u_biome_tint = true;

// Those that a fragment stage reads pack into four vectors. Each one more is paid for by every triangle.
out vec3 uv;       // and the layer
out vec3 position; // as seen from the eye
out float sunset;  // how much of the sky's glow is in the haze
out float face_v;  // -1 at the top of the face, and 1 at its foot
out float sunlight;
centroid out vec3 light; // gamma-encoded, like the texel that it multiplies
centroid out vec3 tint;  // added to the light, as far as a texel is green

const float ao_values[4] = float[4](0.1, 0.25, 0.5, 1.0);
const vec3 face_normals[6] = vec3[6](
    vec3(1, 0, 0), vec3(-1, 0, 0), vec3(0, 1, 0), vec3(0, -1, 0), vec3(0, 0, 1), vec3(0, 0, -1));
const vec3 TORCHLIGHT = vec3(1.55, 0.95, 0.46);

void main() {
    vec3 local = vec3(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u);
    int voxel_id = int(packed_data >> 6 & 255u) + 256 * int(light_data >> 12 & 15u);
    uint face_id = packed_data >> 3 & 7u;
    vec3 normal = face_normals[face_id], axis = abs(normal);
    Material material = material_of(voxel_id);

    // Coordinates come from the position, so a merged quad repeats its tile, flipped or not.
    vec3 right = vec3(normal.z + axis.y, 0, -normal.x), down = vec3(0, axis.y - 1.0, normal.y);
    uv.xy = vec2(dot(local, right), dot(local, down)) / material.span;
    uint face_layers = face_id < 4u ? material.face_layers.x : material.face_layers.y;
    float frame = floor(fract(u_time * material.frame_rate / material.frames) * material.frames);
    uv.z = float(material.first_layer) + float(face_layers >> (face_id & 3u) * 8u & 255u) + frame;

    position = (m_model * vec4(local, 1)).xyz;
    // Where merged quads meet in a T, rounding leaves pinholes. A sliver of overlap closes them.
    vec2 corner = vec2(uvec2(light_data) >> uvec2(9, 10) & 1u) * 2.0 - 1.0;
    vec3 outwards = vec3(1.0 - axis.x, 0, axis.x) * corner.x + vec3(0, 1.0 - axis.y, axis.y) * corner.y;
    face_v = dot(outwards, down);
    // Scaled by signed depth, it is the same share of a pixel all along an edge, clipped or not.
    vec3 moved = position - outwards * (m_view * vec4(position, 1)).z * u_pixel_angle / 24.0;
    // 2 pi / 16 a block, so that the pattern repeats when u_eye does.
    float gust = u_time * 1.4 + dot(position + u_eye, vec3(0.3926991, 0.5, 0.3926991));
    moved.xz += sin(vec2(gust, 0.5 * gust)) * min(0.04 * material.wind * u_wind, 0.2);
    gl_Position = m_proj * (m_view * vec4(moved, 1));

    sunlight = float(light_data >> 4 & 15u) / 15.0;
    float glow = float(light_data & 15u) / 15.0;
    // The sky is brightest overhead, and the two kinds of wall differ, so shapes read at noon too.
    float ambient = 0.8 + 0.2 * normal.y + 0.14 * axis.z - 0.04 * axis.x;
    // The sun never leaves the yz plane, so its light wraps round, or east and west would get none.
    float diffuse = max(0.7 * dot(normal, u_light_direction) + 0.3, 0.0) * smoothstep(0.65, 1.0, sunlight);
    vec3 daylight = u_ambient_light * ambient * sunlight * sqrt(sunlight) + u_direct_light * diffuse;
    if ((light_data & 256u) != 0u) {
        // Under water the sun's level is gone within eight blocks, but blue light goes on.
        vec3 deep = (u_ambient_light + u_direct_light * 0.5) * ambient * vec3(0.04, 0.24, 0.36);
        daylight = deep + (u_ambient_light * ambient + u_direct_light * 0.6) * sunlight * vec3(0.6 * sunlight, 0.72, 0.66);
        if (u_underwater_tint) daylight *= vec3(0.6, 0.92, 1.1);
    }
    vec3 darkness = vec3(0.9, 0.95, 1.15) * (0.003 + 0.09 * u_brightness * u_brightness);
    vec3 lit = max(daylight, TORCHLIGHT * glow * glow * (0.5 + 0.5 * ambient)) + darkness * ambient;
    lit *= mix(1.0, ao_values[packed_data >> 1 & 3u], 0.9 * u_occlusion);
    light = mix(pow(lit, vec3(1.0 / 2.2)), vec3(1.05), material.emissive);

    vec2 across = local.xz / 48.0;
    vec3 biome = mix(mix(u_chunk_tint[0], u_chunk_tint[1], across.x),
                     mix(u_chunk_tint[2], u_chunk_tint[3], across.x), across.y);
    tint = u_biome_tint ? light * (biome - 1.0) * material.tint : vec3(0);

    float sunward = 0.5 + 0.5 * dot(position, u_sun_direction) / max(length(position), 0.001);
    sunward *= sunward;
    sunset = u_sky_glow.a * sunward * sunward;
}
