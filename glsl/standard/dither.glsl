#pragma once
// Noise that depends only on a pixel's place on the screen.

// Returns a number from 0 to 1 that is evenly spread over any small group of neighbouring pixels.
// The formula is known as interleaved gradient noise.
float pixel_chance() {
    return fract(52.982918 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
}

// Adds up to half an 8-bit step of noise to a colour, which keeps slow gradients from banding.
vec3 dithered(vec3 color) {
    // These are the steps of the R2 low-discrepancy sequence.
    const vec2 r2_steps = vec2(0.7548777, 0.5698403);
    float offset = fract(dot(gl_FragCoord.xy, r2_steps)) - 0.5;
    return color + offset / 255.0;
}
