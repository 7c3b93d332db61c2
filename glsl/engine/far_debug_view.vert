#version 330 core
// The debug views of far terrain, whose colours match those of debug_view.vert.

// standard/far_terrain.glsl describes the fields of these attributes.
layout(location = 0) in uint far_place;
layout(location = 1) in uint far_top;
layout(location = 2) in uint far_side;
layout(location = 3) in uint far_tint;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;
uniform float u_pixel_angle;
uniform int u_view;
uniform int u_far_level;

// This is the colour to show.
centroid out vec3 shown;
// This position is relative to the eye.
out vec3 position;

// These are the values of u_view, which debug_view.vert describes.
const int LINES = -1;
const int WIREFRAME = 1;
const int NORMALS = 2;
const int AO = 3;
const int SUNLIGHT = 4;
const int BLOCKLIGHT = 5;
const int LEVELS = 8;

const vec3 LINE_COLOR = vec3(0.8, 0.95, 1);
const vec3 WIREFRAME_FILL = vec3(0.035, 0.045, 0.07);
const vec3 OVERDRAW_STEP = vec3(0.25, 0.1, 0.04);

// Returns how far to move this vertex outwards, to close the cracks at T-junctions. The more
// obliquely a face is seen, the wider this sliver must be. Slopes get none: they share their
// corners, and would only cross each other.
vec3 overlap(vec3 axis, vec3 normal) {
    bool is_axis_aligned = normal == sign(normal) * axis;
    // These three bits say whether the vertex is at the quad's high end along x, y and z.
    vec3 high_end = vec3((uvec3(far_place) >> uvec3(2, 3, 4)) & 1u);
    vec3 outwards = (high_end * 2.0 - 1.0) * (1.0 - axis) * float(is_axis_aligned);
    float range = length(position);
    float obliqueness = min(range / (abs(dot(position, axis)) + 0.001), 24.0);
    return outwards * range * obliqueness * u_pixel_angle / 64.0;
}

// Returns the colour of this level of detail. Each level turns the hue by the golden angle, so that
// neighbouring levels stand apart.
vec3 level_color() {
    const float golden_angle = 2.4;
    const vec3 channel_phases = vec3(0, 2.1, 4.2);
    return 0.55 + 0.45 * cos(golden_angle * float(u_far_level - 1) + channel_phases);
}

void main() {
    // The top three bytes hold x, y and z.
    uvec3 place_in_tile = (uvec3(far_place) >> uvec3(24, 16, 8)) & 255u;
    position = (m_model * vec4(place_in_tile, 1)).xyz;

    // The faces are numbered +X, -X, +Y, -Y, +Z, -Z. `axis` is 1 along the face's axis, and else 0.
    uint face_id = (far_place >> 5) & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    vec3 normal = (face_id & 1u) == 0u ? axis : -axis;
    // A slope is stored as 128, plus 24 for each block of rise per block. Only tops can slope.
    vec2 slope = (vec2(uvec2(far_side, far_tint) & 255u) - 128.0) / 24.0;
    normal.xz -= slope * axis.y;

    gl_Position = m_proj * (m_view * vec4(position + overlap(axis, normal), 1));
    normal = normalize(normal);

    bool is_liquid = (far_place & 1u) != 0u;
    // For a liquid, the low byte of far_top is a depth and not a shade, so liquid is unshaded.
    uint shade = is_liquid ? 255u : far_top & 255u;
    uint emissive = (far_place >> 1) & 1u;
    switch (u_view) {
    case LINES:
        shown = mix(LINE_COLOR, 0.6 + 0.4 * normal, 0.6) * 0.35;
        break;
    case WIREFRAME:
        shown = WIREFRAME_FILL;
        break;
    case NORMALS:
        shown = 0.5 + 0.5 * normal;
        break;
    case AO:
        shown = vec3(shade) / 255.0;
        break;
    case SUNLIGHT:
        shown = vec3(1);
        break;
    case BLOCKLIGHT:
        shown = vec3(emissive);
        break;
    case LEVELS:
        shown = level_color() * (0.7 + 0.3 * normal.y + 0.1 * abs(normal.z));
        break;
    default:
        shown = OVERDRAW_STEP;
    }
}
