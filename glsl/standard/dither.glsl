#pragma once

// From 0 to 1, and well mixed among any few pixels that are side by side.
float pixel_chance() {
    return fract(52.982918 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
}

// Half a level keeps slow gradients from banding.
vec3 dithered(vec3 color) {
    return color + (fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5) / 255.0;
}
