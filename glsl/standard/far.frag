#version 330 core
// Far terrain. The colour is multiplied by its alpha.

#include "dither.glsl"

// A cell of this tile of far terrain is 2 to this power blocks wide.
uniform int u_far_level;
// Far terrain fades in between these two distances.
uniform vec2 u_far_start;
// Far terrain fades out between these two distances.
uniform vec2 u_far_end;
// A pixel is kept only if its dither value is between these two.
uniform vec2 u_far_dither;

// far.vert describes these inputs.
centroid in vec4 shown;
centroid in vec3 grain;

layout(location = 0) out vec4 frag_color;

// Hashes a cube of the grain's grid into a number from -0.5 to 0.5.
float cube_noise(vec3 cube) {
    vec3 scrambled = fract(cube * vec3(0.1031, 0.3571, 0.1973));
    return fract(dot(scrambled, scrambled.yzx + 1.3) * 61.7) - 0.5;
}

void main() {
    float range = shown.a;

    // Dithering cross-fades a tile with the tile that it replaces, and with near terrain.
    float dither = pixel_chance();
    bool is_other_tiles_pixel = dither < u_far_dither.x || dither >= u_far_dither.y;
    if (is_other_tiles_pixel || range < mix(u_far_start.x, u_far_start.y, dither)) discard;

    // Mottling stands in for textures and single steps. It is strongest at levels 2 and 3, and
    // weakens at each coarser level, because haze would hide more of that detail.
    float mottle_strength = max(0.2 - 0.04 * abs(float(u_far_level) - 2.5), 0.0);
    vec3 color = shown.rgb * (1.0 + cube_noise(floor(grain)) * mottle_strength);
    float opacity = 1.0 - smoothstep(u_far_end.x, u_far_end.y, range);
    frag_color = vec4(color, 1) * opacity;
}
