#version 330 core
// Heaped clouds in the lower layer and thin streaks in the upper, gathered into weather by slow fronts.

#include "cloud_light.glsl"

uniform sampler2D u_noise;
uniform vec2 u_cloud_origin, u_far_end;
uniform float u_time, u_pixel_angle, u_cloud_cover = 0.45;
uniform int u_cloud_layer;

in vec3 position;

layout(location = 0) out vec4 frag_color;

void main() {
    float range = length(position.xz), distance = length(position), high = float(u_cloud_layer);
    // Every scale divides the period of u_cloud_origin.
    vec2 world = position.xz + u_cloud_origin;
    vec2 place = world / mix(vec2(1600), vec2(6400, 2560), high) + 0.37 * high;
    // Seen at a slant, a pixel is long and thin. The blur is for something between its two sides.
    float blur = log2(distance * u_pixel_angle * sqrt(distance / (abs(position.y) + 1.0)) * 0.16) - high;
    vec2 fronts = abs(fract(vec2(dot(world, vec2(4, 1)), dot(world, vec2(-2, 5))) / 25600.0 + 0.4 * high) - 0.5) - 0.25;
    vec2 wisp = textureLod(u_noise, place * 3.0 + u_time * 0.0004, blur + 1.6).gr - 0.5;
    float density = textureLod(u_noise, place, blur).r + 0.2 * (fronts.x + fronts.y) + 0.17 * clamp(wisp.x, -0.4, 0.4);
    density -= mix(0.83, 0.23, u_cloud_cover) + 0.02 * high;

    // The thin layer has no dark underside. From above, the thick parts are the bright ones.
    bool is_below = position.y < 0.0;
    float lit = clamp(is_below ? 0.3 + 3.0 * density + 0.6 * wisp.y : 1.05 - 2.6 * density * (1.0 - 0.8 * high) + 0.5 * wisp.y, 0.0, 1.0);
    vec3 color = cloud_color(position, lit, range / (range + 0.5 * u_far_end.y));

    float opacity = smoothstep(0.0, is_below ? 0.26 : 0.1 + 0.2 * high, density) * (0.95 - 0.4 * high);
    // Gone at the edge of the world, and when seen edge on.
    opacity *= (1.0 - smoothstep(0.5 * u_far_end.y, u_far_end.y, range)) * smoothstep(12.0, 45.0, abs(position.y));
    frag_color = vec4(color * opacity, opacity);
}
