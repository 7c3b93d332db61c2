#version 330 core
// Far terrain under the sky's harmonics. Its fragment stage is standard's.

layout(location = 0) in uint far_place; // x:8 y:8 z:8 face_id:3 high_end:3 emissive:1 liquid:1
layout(location = 1) in uint far_top;   // red:8 green:8 blue:8 shade:8
layout(location = 2) in uint far_side;  // red:8 green:8 blue:8 slope_x:8
layout(location = 3) in uint far_tint;  // red:8 green:8 blue:8 slope_z:8

uniform mat4 m_proj, m_view, m_model;
uniform vec3 u_sky_harmonics[9];
uniform vec3 u_eye, u_sun_direction, u_sky_horizon;
uniform vec4 u_sky_glow;
uniform vec2 u_far_start, u_far_haze;
uniform float u_pixel_angle, u_haze, u_gamma = 2.2;
uniform bool u_harmonics = true, u_ray_occlusion = true, u_fog = true;

centroid out vec4 shown; // the colour, and the level distance from the eye
centroid out vec3 grain; // in the cubes that mottle it

vec4 bytes_of(uint word) {
    return vec4(uvec4(word) >> uvec4(24, 16, 8, 0) & 255u);
}

// How much of a colour is left after the air, which thins with height and takes blue first.
vec3 clearness(vec3 position) {
    vec2 heights = max(vec2(u_eye.y, u_eye.y + position.y) - 57.0, 0.0) / 240.0 + vec2(0.01, 0);
    vec2 densities = exp(-heights);
    float rise = heights.x - heights.y;
    float density = max(abs(rise) < 0.01 ? densities.x : (densities.y - densities.x) / rise, 0.3);
    float range = length(position), path = max(range - u_far_haze.x, 0.0) * u_far_haze.y * density;
    return exp(-path * vec3(0.8, 0.98, 1.35)) / (1.0 + range * range * u_haze * u_haze);
}

void main() {
    uint face_id = far_place >> 5 & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    vec3 normal = (face_id & 1u) == 0u ? axis : -axis;
    vec3 position = (m_model * vec4(bytes_of(far_place).xyz, 1)).xyz;
    normal.xz -= (vec2(uvec2(far_side, far_tint) & 255u) - 128.0) / 24.0 * axis.y;
    // A sliver of overlap closes T-junctions. The flatter a face is seen, the wider it has to be.
    // Slopes share their corners, and would only cross each other.
    vec3 outwards = (vec3(uvec3(far_place) >> uvec3(2, 3, 4) & 1u) * 2.0 - 1.0) * (1.0 - axis) * float(normal == sign(normal) * axis);
    float reach = length(position), slant = min(reach / (abs(dot(position, axis)) + 0.001), 24.0);
    gl_Position = m_proj * (m_view * vec4(position + outwards * reach * slant * u_pixel_angle / 64.0, 1));

    // A slope is really a stair. This is how much the eye sees of its walls along x, its tops, and its
    // walls along z. Any other face is just one of the three.
    vec4 top = bytes_of(far_top) / 255.0, side = bytes_of(far_side);
    vec3 seen_of = max(-normal * position / max(reach, 0.001), 0.0) + 0.08 * axis;
    seen_of /= seen_of.x + seen_of.y + seen_of.z;
    vec3 color = mix(side.rgb / 255.0, top.rgb, seen_of.y);
    // Each step darkens the corner at its foot.
    float shade = top.a * (1.0 - axis.y * 0.38 * max(1.0 - seen_of.y, min(length(normal.xz), 1.0)));

    // Along an axis, the products of two different parts of the normal are all nil.
    vec3 towards = sign(normal) * seen_of;
    vec3 light = u_sky_harmonics[1] * towards.x + u_sky_harmonics[2] * towards.y + u_sky_harmonics[3] * towards.z
               + u_sky_harmonics[7] * (seen_of.x - seen_of.z) + u_sky_harmonics[8] * (3.0 * seen_of.y - 1.0);
    light = max(u_sky_harmonics[0] + (u_harmonics ? light : vec3(0)), 0.0);
    float range = length(position.xz);
    if ((far_place & 1u) != 0u) {
        light *= mix(vec3(0.04, 0.2, 0.32), vec3(0.6, 0.85, 0.9), max(1.0 - top.a * 34.0, 0.0));
        range = max(range, u_far_start.y + 1.0);
    } else if (u_ray_occlusion) {
        // The ground takes some of a wall's sky.
        light *= shade * (0.75 + 0.25 * seen_of.y);
    }
    color = pow(min(pow(color, vec3(2.2)) * ((far_place & 2u) != 0u ? vec3(1.15) : light), 1.0), vec3(1.0 / u_gamma));

    float sunward = 0.5 + 0.5 * dot(position, u_sun_direction) / max(reach, 0.001);
    sunward *= sunward;
    vec3 haze_color = mix(u_sky_horizon, u_sky_glow.rgb, u_sky_glow.a * sunward * sunward);
    shown = vec4(u_fog ? mix(haze_color, color, clearness(position)) : color, range);
    // A cube is a quarter of a cell wide, or one block, and no face lies on the border of one.
    grain = bytes_of(far_place).xyz * vec3(m_model[0][0], 1, m_model[2][2]) / max(m_model[0][0], 1.0) + 0.37;
}
