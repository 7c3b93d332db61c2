#version 330 core
// The far sea: standard's surface, over a floor that is lit as far.vert lights it.

layout(location = 0) in uint far_place; // x:8 y:8 z:8 face_id:3 high_end:3 emissive:1 liquid:1
layout(location = 1) in uint far_top;   // the floor's red:8 green:8 blue:8 depth:8
layout(location = 2) in uint far_side;  // the liquid's colour

uniform mat4 m_proj, m_view, m_model;
uniform vec3 u_light_direction, u_ambient_light, u_direct_light;
uniform vec3 u_sky_harmonics[9];
uniform float u_pixel_angle, u_brightness = 0.3, u_gamma = 2.2;
uniform bool u_harmonics = true;

out vec3 position; // as seen from the eye
flat out vec3 floor_color, water_color;

vec4 bytes_of(uint word) {
    return vec4(uvec4(word) >> uvec4(24, 16, 8, 0) & 255u);
}

void main() {
    const vec3 axis = vec3(0, 1, 0);
    position = (m_model * vec4(bytes_of(far_place).xyz, 1)).xyz;
    // A sliver of overlap closes T-junctions. The flatter a face is seen, the wider it has to be.
    vec3 outwards = (vec3(uvec3(far_place) >> uvec3(2, 3, 4) & 1u) * 2.0 - 1.0) * (1.0 - axis);
    float reach = length(position), slant = min(reach / (abs(dot(position, axis)) + 0.001), 24.0);
    gl_Position = m_proj * (m_view * vec4(position + outwards * reach * slant * u_pixel_angle / 64.0, 1));

    vec4 bed = bytes_of(far_top);
    float sunlight = max(1.0 - bed.a * 2.0 / 15.0, 0.0);
    vec3 below = max(u_sky_harmonics[0] + (u_harmonics ? u_sky_harmonics[2] + 2.0 * u_sky_harmonics[8] : vec3(0)), 0.0);
    below *= mix(vec3(0.04, 0.2, 0.32), vec3(0.6, 0.85, 0.9), sunlight);
    vec3 above = u_ambient_light + u_direct_light * max(0.7 * u_light_direction.y + 0.3, 0.0);
    vec3 darkness = vec3(0.9, 0.95, 1.15) * (0.003 + 0.09 * u_brightness * u_brightness);
    floor_color = pow(min(pow(bed.rgb / 255.0, vec3(2.2)) * below, 1.0), vec3(1.0 / u_gamma));
    water_color = bytes_of(far_side).rgb / 255.0 * pow(above + darkness, vec3(1.0 / 2.2)) * vec3(0.55, 1.0, 0.95);
}
