#version 330 core
// This pass smooths edges, as FXAA does. It finds the direction of an edge from the four corners of
// each pixel, and blurs along that direction.

uniform sampler2D u_scene;
uniform vec2 u_texel_size;

in vec2 uv;

layout(location = 0) out vec4 frag_color;

const vec3 LUMINANCE_WEIGHTS = vec3(0.3, 0.6, 0.1);

// Returns the colour at an offset from this pixel, which is measured in pixels.
vec3 color_at(vec2 offset) {
    return textureLod(u_scene, uv + offset * u_texel_size, 0.0).rgb;
}

float brightness(vec3 color) {
    return dot(color, LUMINANCE_WEIGHTS);
}

void main() {
    vec3 unblurred = texelFetch(u_scene, ivec2(gl_FragCoord.xy), 0).rgb;
    vec4 corners = vec4(brightness(color_at(vec2(-0.5, -0.5))),
                        brightness(color_at(vec2(0.5, -0.5))),
                        brightness(color_at(vec2(-0.5, 0.5))),
                        brightness(color_at(vec2(0.5, 0.5))));
    float right_minus_left = dot(corners, vec4(-1, 1, -1, 1));
    float top_minus_bottom = dot(corners, vec4(-1, -1, 1, 1));
    vec2 gradient = vec2(right_minus_left, top_minus_bottom);

    // The edge runs at right angles to the gradient. The closer it is to horizontal or vertical,
    // the longer its steps are, and so the further the blur reaches.
    vec2 along_edge = vec2(-gradient.y, gradient.x);
    float smaller_component = min(abs(gradient.x), abs(gradient.y));
    vec2 blur_offset = clamp(along_edge / (smaller_component + 0.02), -2.5, 2.5) * 0.45;
    vec3 blurred = 0.5 * (color_at(blur_offset) + color_at(-blur_offset));

    // Only strong edges are blurred. The texels of one tile differ less, so they stay crisp.
    float mean_brightness = 0.25 * dot(corners, vec4(1));
    float contrast = length(gradient) / (mean_brightness + 0.15);
    frag_color = vec4(mix(unblurred, blurred, 0.85 * smoothstep(0.12, 0.35, contrast)), 1);
}
