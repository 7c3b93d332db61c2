#pragma once
// Sampling of a block's tile.
//
// A `uv` parameter has the texture layer in z. `face_v` is -1 at the top of a face, and 1 at its
// bottom.

uniform sampler2DArray u_texture_array_0;

// Samples the tile at `uv`, which a height map may have displaced. `flat_uv` holds the coordinates
// before that, and the mip level comes from those.
vec4 texel_at(vec3 uv, float face_v, vec2 flat_uv) {
    vec2 uv_dx = dFdx(flat_uv);
    vec2 uv_dy = dFdy(flat_uv);

    // Antialiasing can shade a point just outside the face, where the tile would wrap round and put
    // dirt on top of grass. Such a point steps one pixel back in. `overshoot` is -1 above the face,
    // 1 below it, and 0 inside it.
    float overshoot = trunc(clamp(face_v, -1.0, 1.0));
    uv.y -= overshoot * (abs(uv_dx.y) + abs(uv_dy.y));

    // Hard texels of one pixel each look like noise, so a tile that is only a few pixels across is
    // sampled from a blurrier mip level.
    // The determinant is the area of the tile that this pixel covers.
    float tiles_per_pixel = sqrt(abs(uv_dx.x * uv_dy.y - uv_dx.y * uv_dy.x));
    float softening = clamp(8.0 * tiles_per_pixel + 0.5, 1.0, 2.5);
    return textureGrad(u_texture_array_0, uv, uv_dx * softening, uv_dy * softening);
}

// Samples a tile that has no height map.
vec4 texel_at(vec3 uv, float face_v) {
    return texel_at(uv, face_v, uv.xy);
}

// Returns the alpha below which a texel is discarded. `foliage` is 1 for leaves. The gaps in
// distant leaves would be single pixels that sparkle, so nothing is discarded there.
float least_alpha(vec3 uv, float foliage) {
    vec2 tiles_per_pixel = fwidth(uv.xy);
    bool is_distant_foliage = min(tiles_per_pixel.x, tiles_per_pixel.y) * foliage > 0.04;
    return is_distant_foliage ? 0.0 : 0.5;
}

// Returns the share of the biome's tint that a texel takes. Only green texels take any.
float greenness(vec4 texel) {
    return clamp((texel.g - texel.r) * 16.0, 0.0, 1.0);
}
