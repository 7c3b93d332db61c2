#version 330 core
// The outline of the block that the player aims at, and the cracks in it while it is mined.

// This texture holds the stages of cracking, one above another.
uniform sampler2D u_texture_breaking;
uniform float mining_progress;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

const float CRACK_STAGES = 8.0;
const vec3 OUTLINE_COLOR = vec3(0.04, 0.04, 0.05);

// The outline is computed, because a texture would break up wherever it is less than a pixel wide.
vec4 outline_color() {
    vec2 uv_per_pixel = sqrt(dFdx(uv) * dFdx(uv) + dFdy(uv) * dFdy(uv)) + 1e-6;
    // The line is 1/96 of a block wide, but at least 1.3 pixels.
    vec2 line_width = max(1.3 * uv_per_pixel, 1.0 / 96.0);
    vec2 from_edge = min(uv, 1.0 - uv);
    vec2 pixels_past_line = (from_edge - line_width) / uv_per_pixel;
    float coverage = clamp(0.5 - min(pixels_past_line.x, pixels_past_line.y), 0.0, 1.0);
    return vec4(OUTLINE_COLOR, 0.8 * coverage);
}

vec4 crack_color() {
    // Clamping keeps the lookup out of the neighbouring stages.
    vec2 clamped = clamp(uv, 0.001, 0.999);
    float stage = min(floor(mining_progress * CRACK_STAGES), CRACK_STAGES - 1.0);
    return texture(u_texture_breaking, vec2(clamped.x, (stage + clamped.y) / CRACK_STAGES));
}

void main() {
    vec4 outline = outline_color();
    vec4 crack = crack_color();
    bool shows_crack = mining_progress > 0.0 && crack.a > outline.a;
    frag_color = shows_crack ? crack : outline;
}
