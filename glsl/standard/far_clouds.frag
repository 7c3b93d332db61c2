#version 330 core
// Far clouds. The lower layer has heaped clouds, and the upper layer has thin streaks. Broad
// weather fronts gather both into banks. The colour is multiplied by its alpha.

#include "cloud_light.glsl"

uniform sampler2D u_noise;
// This is the eye's x and z among the drifting clouds. It wraps round at ORIGIN_PERIOD.
uniform vec2 u_cloud_origin;
uniform vec2 u_far_end;
uniform float u_time;
uniform float u_pixel_angle;
uniform float u_cloud_cover = 0.45;
// This is 0 for the lower layer, and 1 for the upper.
uniform int u_cloud_layer;

// This position is relative to the eye.
in vec3 position;

layout(location = 0) out vec4 frag_color;

const float ORIGIN_PERIOD = 25600.0;
// The noise texture covers this many blocks in each layer. Every size divides ORIGIN_PERIOD.
const vec2 LOWER_NOISE_SIZE = vec2(1600);
const vec2 UPPER_NOISE_SIZE = vec2(6400, 2560);

// Returns the sum of two very long triangle waves that cross each other, from -0.5 to 0.5.
float weather_fronts(vec2 among_clouds, float is_upper) {
    vec2 along_waves = vec2(dot(among_clouds, vec2(4, 1)), dot(among_clouds, vec2(-2, 5)));
    vec2 phases = along_waves / ORIGIN_PERIOD + 0.4 * is_upper;
    vec2 waves = abs(fract(phases) - 0.5) - 0.25;
    return waves.x + waves.y;
}

// Returns the mip level for the noise. Seen obliquely, a pixel covers a long, thin patch of the
// sheet, so the level suits a size between the patch's width and its length.
float noise_mip_level(float is_upper) {
    float range = length(position);
    float elongation = range / (abs(position.y) + 1.0);
    float patch_size = range * u_pixel_angle * sqrt(elongation);
    const float texels_per_block = 0.16;
    // The upper layer's noise is stretched over more blocks, so it takes one mip level less.
    return log2(patch_size * texels_per_block) - is_upper;
}

void main() {
    float is_upper = float(u_cloud_layer);
    vec2 among_clouds = position.xz + u_cloud_origin;
    vec2 noise_size = mix(LOWER_NOISE_SIZE, UPPER_NOISE_SIZE, is_upper);
    // The offset keeps the two layers from showing the same part of the noise.
    vec2 noise_uv = among_clouds / noise_size + 0.37 * is_upper;
    float mip_level = noise_mip_level(is_upper);

    // The fine noise has two channels. x frays the edges of the clouds, and y varies their light.
    vec2 fine_uv = noise_uv * 3.0 + u_time * 0.0004;
    vec2 fine_noise = textureLod(u_noise, fine_uv, mip_level + 1.6).gr - 0.5;
    float coarse_noise = textureLod(u_noise, noise_uv, mip_level).r;
    float threshold = mix(0.83, 0.23, u_cloud_cover) + 0.02 * is_upper;
    float density = coarse_noise
                  + 0.2 * weather_fronts(among_clouds, is_upper)
                  + 0.17 * clamp(fine_noise.x, -0.4, 0.4)
                  - threshold;

    // From above, the thick parts of a cloud are the bright ones. From below they are dark, but
    // much less so in the thin upper layer.
    bool is_below_eye = position.y < 0.0;
    float lit = is_below_eye ? 0.3 + 3.0 * density + 0.6 * fine_noise.y
                             : 1.05 - 2.6 * density * (1.0 - 0.8 * is_upper) + 0.5 * fine_noise.y;
    float horizontal_range = length(position.xz);
    float haze = horizontal_range / (horizontal_range + 0.5 * u_far_end.y);
    vec3 color = cloud_color(position, clamp(lit, 0.0, 1.0), haze);

    float edge_softness = is_below_eye ? 0.26 : 0.1 + 0.2 * is_upper;
    float opacity = smoothstep(0.0, edge_softness, density) * (0.95 - 0.4 * is_upper);
    // The clouds fade out towards the edge of the world, and as the eye nears their height.
    float range_fade = 1.0 - smoothstep(0.5 * u_far_end.y, u_far_end.y, horizontal_range);
    float height_fade = smoothstep(12.0, 45.0, abs(position.y));
    opacity *= range_fade * height_fade;
    frag_color = vec4(color * opacity, opacity);
}
