#pragma once
// The normal, gloss and height maps of a texture pack.

// The engine changes each 0 to 1 while the loaded textures have such maps, provided that the shader
// pack's `chunk` program has the same line.
#define u_has_normal_maps 0
#define u_has_gloss_maps 0
#define u_has_height_maps 0

// Red and green hold the normal along u and v, blue holds the gloss, and alpha holds the height.
uniform sampler2DArray u_surface_maps;

// Returns a face's tangent space. The columns are the directions of u and v, and the normal.
mat3 face_axes(vec3 normal) {
    // On a side, u runs to the right and v runs down. On a top or a bottom, they run along x and z.
    vec3 along_u = vec3(normal.z + abs(normal.y), 0, -normal.x);
    vec3 along_v = vec3(0, abs(normal.y) - 1.0, normal.y);
    return mat3(along_u, along_v, normal);
}

// Tilts a face's normal by `stored`, which is the red and green of a texel of u_surface_maps.
vec3 bumped_normal(vec2 stored, vec3 normal) {
    // A stored byte of 128 means no tilt, and 1 and 255 mean a full tilt to either side.
    vec2 tilt = (stored * 255.0 - 128.0) / 127.0;
    float outwards = sqrt(max(1.0 - dot(tilt, tilt), 0.01));
    return normalize(face_axes(normal) * vec3(tilt, outwards));
}

// Returns whether a ray is inside the height map at `depth`, which is 0 at the face and 1 at the
// map's floor. The ray enters the face at `uv`, and moves by `full_shift` on its way to the floor.
bool is_inside(vec3 uv, vec2 full_shift, float depth) {
    float height = textureLod(u_surface_maps, uv + vec3(full_shift * depth, 0), 0.0).a;
    return 1.0 - height <= depth;
}

// Returns the texture coordinates at which the ray from the eye meets the height map. This is
// parallax occlusion mapping. `position` is the point on the face, relative to the eye.
vec3 displaced(vec3 uv, vec3 position, vec3 normal) {
#if u_has_height_maps
    const int step_count = 20;
    const int bisection_count = 5;
    // The floor of the height map is this share of a tile below the face.
    const float floor_depth = 0.25;

    // Multiplying with the vector on the left turns the ray into the face's tangent space.
    vec3 ray = normalize(position) * face_axes(normal);
    // The effect fades out with distance, where it would only shimmer.
    float nearness = 1.0 - smoothstep(12.0, 24.0, length(position));
    // The lower limit on the divisor keeps a grazing ray from shifting too far.
    vec2 full_shift = ray.xy / max(-ray.z, 0.25) * floor_depth * nearness;

    float depth_outside = 0.0;
    float depth_inside = 0.0;
    for (int i = 1; i <= step_count && !is_inside(uv, full_shift, depth_inside); i++) {
        depth_outside = depth_inside;
        // Most maps are shallow, so the first steps are the shortest.
        depth_inside = float(i * i) / float(step_count * step_count);
    }

    // Texels have upright walls, so interpolating would miss them. The search bisects instead, and
    // ends just inside the surface.
    for (int i = 0; i < bisection_count; i++) {
        float middle = 0.5 * (depth_outside + depth_inside);
        if (is_inside(uv, full_shift, middle)) {
            depth_inside = middle;
        } else {
            depth_outside = middle;
        }
    }
    uv.xy += full_shift * depth_inside;
#endif
    return uv;
}
