#version 330 core
// The debug views of far terrain. The vertex stage chooses the colour.

uniform vec3 u_eye;
// standard/far.frag describes these three ranges.
uniform vec2 u_far_start;
uniform vec2 u_far_end;
uniform vec2 u_far_dither;
uniform float u_opacity;

centroid in vec3 shown;
in vec3 position;

layout(location = 0) out vec4 frag_color;

const float COLUMN_WIDTH = 48.0;

// Returns the horizontal distance from the eye to the column of chunks that this pixel is in.
float distance_to_column() {
    vec2 low_corner = floor((position.xz + u_eye.xz) / COLUMN_WIDTH) * COLUMN_WIDTH - u_eye.xz;
    vec2 nearest_point = clamp(vec2(0), low_corner, low_corner + COLUMN_WIDTH);
    return length(nearest_point);
}

void main() {
    // Nothing fades in these views. The land ends with the last column that a render distance of
    // the same length would load.
    bool is_too_far = distance_to_column() >= u_far_end.y + 4.0;
    bool is_outside = is_too_far || length(position.xz) < u_far_start.y;

    // This is the noise of pixel_chance() in standard/dither.glsl. It cross-fades a tile of far
    // terrain with the tile that it replaces.
    float dither = fract(52.982918 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
    if (is_outside || dither < u_far_dither.x || dither >= u_far_dither.y) discard;
    frag_color = vec4(shown, u_opacity);
}
